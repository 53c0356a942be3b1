"""The model of Hepatitis B: a logistic regression with effects of countries and studies."""
