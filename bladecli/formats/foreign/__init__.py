"""What the readers of other tools' files share; `imported` chooses among them."""
