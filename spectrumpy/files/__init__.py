"""Reading and writing files. Bad input always becomes an InputError that names the file."""
