"""One cell: its record, its equivalent circuit and its ageing laws."""
