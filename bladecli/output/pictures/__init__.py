"""What pictures share. Only this package and each method's `picture` import matplotlib."""
