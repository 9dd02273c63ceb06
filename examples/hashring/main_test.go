package main

func Example() {
	main()
	// Output:
	// keys on each server: map[a:3507 b:3088 c:3405]
	// keys gained when d joins: map[d:2490]
}
