"""What an editor of rules needs: errors, completion, descriptions, renaming and colouring."""
