"""ElastoDyn's main and blade files."""
