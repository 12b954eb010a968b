"""What all routes share: tokens, errors, paging, retries, and the way from JSON to a form."""
