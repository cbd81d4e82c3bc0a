"""One assumed mode: Sisto and Chang, chapter 3."""
