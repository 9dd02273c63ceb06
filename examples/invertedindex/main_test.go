package main

func Example() {
	main()
	// Output:
	// 0 tomato soup with basil
	// 3 tomato and basil salad
}
