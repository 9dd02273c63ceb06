package main

func Example() {
	main()
	// Output:
	// 192.0.2.0 is in office
	// 192.0.2.128 is in no range
	// ::ffff:198.51.100.9 is in lab
	// 2001:db8::1ff%eth0 is in servers
	// 2001:db8::200 is in no range
	// ::1 is in no range
}
