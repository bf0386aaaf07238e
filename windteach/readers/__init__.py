"""Reading users' files. The modules of this package are private."""
