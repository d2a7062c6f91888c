"""What a compressed graph is for: proximity, communities, folding, outliers and pictures."""
