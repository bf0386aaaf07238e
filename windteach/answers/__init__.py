"""Reading and comparing typed maths. Nothing typed is ever run. The modules of this package are private."""
