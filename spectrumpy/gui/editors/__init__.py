"""The dialogs that change a projection."""
