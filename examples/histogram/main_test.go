package main

func Example() {
	main()
	// Output:
	// 0 to 50: 2
	// 50 to 80: 2
	// 80 to 100: 3
	// below: 1, above: 1, missing: 1
}
