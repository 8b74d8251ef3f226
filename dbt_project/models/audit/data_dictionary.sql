{{ filled_at_publication() }}
