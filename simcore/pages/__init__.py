"""What pages are built from: lists, forms, navigation, number formats, charts and exports."""
