"""Review, numbering and the PDF."""
