package proof

import (
	"context"
	"fmt"
	"math"
	"math/bits"
)

// A check that fails unwinds by panicking with one of these, so that no failure can be overlooked on the way up.
// Neither leaves the package.
type (
	rejection string          // the certificate is wrong
	abort     struct{ error } // the check cannot be made
)

func attempt(check func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case rejection:
			err = fmt.Errorf("%w: %s", ErrRejected, r)
		case abort:
			err = r.error
		default:
			panic(r)
		}
	}()
	check()
	return nil
}

func reject(format string, args ...any) { panic(rejection(fmt.Sprintf(format, args...))) }

// poll belongs in every loop that a certificate can make long.
func poll(ctx context.Context) {
	if ctx.Err() != nil {
		panic(abort{context.Cause(ctx)})
	}
}

func add(a, b int64) int64 {
	sum := a + b
	if (sum > a) != (b > 0) || sum == math.MinInt64 {
		panic(rejection("a sum overflows"))
	}
	return sum
}

// times multiplies two numbers that are not negative.
func times(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if a < 0 || b < 0 || high != 0 || low > math.MaxInt64 {
		panic(rejection("a product overflows"))
	}
	return int64(low)
}

// finite keeps a number from passing for infinite.
func finite(n int64) int64 {
	if n >= infinite {
		panic(rejection("a number overflows"))
	}
	return n
}
