package main

func Example() {
	main()
	// Output:
	// from 12:10 until 12:25:
	//   12:10 20.50
	//   12:15 20.75
	//   12:20 21.00
	// as of 11:59: no sample yet
	// as of 12:00: 20.00
	// as of 12:33: 21.50
}
