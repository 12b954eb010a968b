"""What each person has to do: on the home page, and in a daily e-mail."""
