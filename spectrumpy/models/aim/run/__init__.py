"""From AIM's inputs, through a method's equations, to the run that indicators and displays read."""
