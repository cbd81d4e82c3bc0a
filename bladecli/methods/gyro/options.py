"""The `gyro` block is the historic method's. Its `flutter` block has a reader of its own."""

from bladecli.historic.gyro.options import read as read
