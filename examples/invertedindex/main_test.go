package main

func Example() {
	main()
	// Output:
	// tomato AND basil AND NOT garlic: [0 3]
	// the first of tomato AND basil AND with: [0]
	// the first 3 of soup OR salad OR garlic: [0 1 2]
	// tomato AND basil: 3 hits, starting with
	//   tomato soup with basil (score 2)
	//   pasta with tomato and basil and garlic and more basil (score 3)
}
