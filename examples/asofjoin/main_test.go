package main

func Example() {
	main()
	// Output:
	// 1s: no recent quote
	// 2s: 99.50, from 2s
	// 8s: 100.00, from 5s
	// 9s: no recent quote
	// 21s: 101.00, from 20s
}
