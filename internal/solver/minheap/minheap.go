// Package minheap is the priority queue of the inner loops.
package minheap

// Queue is a binary heap of items by key, and by item where keys are equal. Unlike container/heap, it does not allocate.
type Queue []queued

type queued struct {
	Key  int64
	Item int
}

func (a queued) before(b queued) bool { return a.Key < b.Key || a.Key == b.Key && a.Item < b.Item }

func (q *Queue) Push(key int64, item int) {
	entry := queued{key, item}
	*q = append(*q, entry)
	heap, i := *q, len(*q)-1
	for ; i > 0 && entry.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry
}

func (q *Queue) Pop() queued {
	heap, n := *q, len(*q)-1
	top, entry, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(entry) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = entry
	*q = heap[:n]
	return top
}
