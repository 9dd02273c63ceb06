package storage

// LeastPatience lets the external tests choose when a read is overdue.
var LeastPatience = &leastPatience
