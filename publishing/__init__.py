"""What turns the chapters into a site and a PDF."""
