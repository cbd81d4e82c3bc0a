"""The pretwisted beam: Sisto and Chang, chapter 4."""
