"""Setting and marking exercises. The modules of this package are private."""
