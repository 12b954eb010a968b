"""What the pages of all apps share: fields, forms, lists and tags."""
