package report

import (
	"bytes"
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

func startChromium(t *testing.T) context.Context {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // it will not start as root otherwise
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

// inspection opens every folded table, and then measures the page.
const inspection = `(() => {
	document.querySelectorAll("details").forEach(d => d.open = true)
	const plots = [...document.querySelectorAll("figure svg")]
	const within = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1 &&
		inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1
	return {
		Width: document.documentElement.scrollWidth,
		Scripts: document.scripts.length,
		Text: document.body.innerText,
		Drawn: plots.filter(plot => plot.getBoundingClientRect().width > 300 && plot.getBoundingClientRect().height > 40 &&
			[...plot.querySelectorAll("path")].filter(path => path.getTotalLength() > 0).length >= 3).length,
		CutLabels: plots.flatMap(plot => [...plot.querySelectorAll("text")]
			.filter(text => !within(text.getBoundingClientRect(), plot.getBoundingClientRect())).map(text => text.textContent)),
		Fractions: [...document.querySelectorAll("mfrac")].filter(f => f.checkVisibility() &&
			f.children[0].getBoundingClientRect().bottom <= f.children[1].getBoundingClientRect().top).length,
		Overflowing: [...document.querySelectorAll(".equations > div")]
		.filter(e => e.scrollWidth > e.clientWidth).map(e => e.textContent),
		Unknown: [...document.querySelectorAll("math *")].filter(e => !(e instanceof MathMLElement)).length,
		DeadLinks: [...document.links].filter(link => !document.getElementById(link.hash.slice(1))).map(link => link.href),
	}
})()`

type inspected struct {
	Width, Scripts, Drawn int
	// Fractions counts those that show a numerator above a denominator, and Unknown what is no MathML inside math.
	Fractions, Unknown   int
	Overflowing          []string
	Text                 string
	CutLabels, DeadLinks []string
}

func TestThePageOnAPhone(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: starts a browser")
	}
	const phone = 390
	ctx := startChromium(t)
	r := everyKind()
	names := append(slices.Clone(awkwardNames), strings.Repeat("long", 100))
	r.Scenarios = append(r.Scenarios, withNames(names).Scenarios...)
	r.Scenarios = append(r.Scenarios, describedRun(t).Scenarios...)
	page := render(t, r, "html")
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o666); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()

	var lock sync.Mutex
	var requests []string
	err := chromedp.Listen(ctx, func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok && !strings.HasPrefix(sent.Request.URL, "data:") {
			lock.Lock()
			defer lock.Unlock()
			requests = append(requests, sent.Request.URL)
		}
	})
	if err == nil {
		err = chromedp.Do(ctx, chromedp.EmulateViewport(phone, 844), chromedp.Navigate(address))
	}
	if err != nil {
		t.Fatal(err)
	}
	got, err := chromedp.Run(ctx, chromedp.Evaluate[inspected](inspection))
	if err != nil {
		t.Fatal(err)
	}

	lock.Lock()
	defer lock.Unlock()
	if !slices.Equal(requests, []string{address}) {
		t.Errorf("the requests were %q; want only the page's own", requests)
	}
	if got.Width > phone {
		t.Errorf("the page is %d px wide on a screen of %d", got.Width, phone)
	}
	if want := bytes.Count(page, []byte("<figure>")); got.Drawn != want || want < len(newView(r).checks) {
		t.Errorf("%d plots are drawn, of %d; want one at least for each check", got.Drawn, want)
	}
	if got.Scripts > 0 || len(got.CutLabels) > 0 || len(got.DeadLinks) > 0 {
		t.Errorf("the page has %d scripts, labels %q cut off, and links %q that lead nowhere",
			got.Scripts, got.CutLabels, got.DeadLinks)
	}
	if got.Fractions != describedFractions || got.Unknown > 0 || len(got.Overflowing) > 0 {
		t.Errorf("%d fractions are set, of %d; %d elements are no mathematics, and %q overflow",
			got.Fractions, describedFractions, got.Unknown, got.Overflowing)
	}
	for _, name := range append(slices.Clone(awkwardNames), "b<i and i>0") {
		if !strings.Contains(got.Text, name) {
			t.Errorf("the page does not show %q as it was typed", name)
		}
	}
}
