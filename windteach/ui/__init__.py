"""Results as a terminal, Markdown, LaTeX or HTML shows them. No physics and no marking. All of it is private."""
