package route

// Keeper returns the rank that looks after one of count things, such as parts, when those
// are dealt to the ranks in even runs.
func Keeper(number int32, count, ranks int) int32 {
	return int32(int64(number) * int64(ranks) / int64(count))
}

// Kept returns the range of those that a rank looks after.
func Kept(rank, count, ranks int) (first, end int) {
	from := func(rank int) int { return int((int64(rank)*int64(count) + int64(ranks) - 1) / int64(ranks)) }
	return from(rank), from(rank + 1)
}

// Spread returns the [Keeper] of each of some numbers.
func Spread(numbers []int32, count, ranks int) []int32 {
	owners := make([]int32, len(numbers))
	for i, number := range numbers {
		owners[i] = Keeper(number, count, ranks)
	}
	return owners
}
