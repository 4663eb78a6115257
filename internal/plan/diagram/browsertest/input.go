package browsertest

import "strings"

// Spot is a place in the window.
type Spot = [2]float64

func (b *Browser) mouse(kind string, at Spot) {
	b.Call("Input.dispatchMouseEvent", Params{"type": kind, "x": at[0], "y": at[1], "button": "left", "buttons": 1, "clickCount": 1}, nil)
}

// Point moves the mouse.
func (b *Browser) Point(at Spot) {
	b.Call("Input.dispatchMouseEvent", Params{"type": "mouseMoved", "x": at[0], "y": at[1]}, nil)
	b.Settle()
}

// Drag presses the mouse's button at one place and lets go at another. At the same place that is a click.
func (b *Browser) Drag(from, to Spot) {
	b.mouse("mousePressed", from)
	if from != to {
		b.mouse("mouseMoved", to)
	}
	b.mouse("mouseReleased", to)
	b.Settle()
}

// Click clicks on the middle of the first element that a CSS selector finds.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	at := Eval[Spot](b, `{ const e = document.querySelector('`+selector+`'); e.scrollIntoView({block: "nearest"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }`)
	b.Drag(at, at)
}

// Touch puts fingers on the screen, moves them to each later list of places, and lifts them.
func (b *Browser) Touch(moments ...[]Spot) {
	kind := "touchStart"
	for _, fingers := range moments {
		var points []Params
		for id, at := range fingers {
			points = append(points, Params{"x": at[0], "y": at[1], "id": id})
		}
		b.Call("Input.dispatchTouchEvent", Params{"type": kind, "touchPoints": points}, nil)
		kind = "touchMove"
	}
	b.Call("Input.dispatchTouchEvent", Params{"type": "touchEnd", "touchPoints": []any{}}, nil)
	b.Settle()
}

// Press presses keys in turn. Each is named as in a KeyboardEvent, perhaps after "Shift+".
func (b *Browser) Press(keys ...string) {
	const shift = 8
	codes := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "ArrowUp": 38, "ArrowDown": 40} // for the browser's own controls
	for _, key := range keys {
		key, shifted := strings.CutPrefix(key, "Shift+")
		params := Params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": codes[key]}
		if shifted {
			params["modifiers"] = shift
		}
		if key == "Enter" {
			params["text"] = "\r"
		}
		b.Call("Input.dispatchKeyEvent", params, nil)
		b.Call("Input.dispatchKeyEvent", Params{"type": "keyUp", "key": key}, nil)
	}
	b.Settle()
}

// Type enters text where the focus is.
func (b *Browser) Type(text string) {
	b.Call("Input.insertText", Params{"text": text}, nil)
	b.Settle()
}

// FrameTime pans the page's diagram to and fro, and returns the milliseconds from one frame to the next.
func (b *Browser) FrameTime() float64 {
	b.t.Helper()
	return Eval[float64](b, `(async () => {
		const stage = document.querySelector(".stage"), frames = 60, began = performance.now();
		for (let i = 0; i < frames; i++) {
			stage.dispatchEvent(new WheelEvent("wheel", { deltaX: i < frames / 2 ? 15 : -15 }));
			await new Promise(requestAnimationFrame);
		}
		return (performance.now() - began) / frames })()`)
}
