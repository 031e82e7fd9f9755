package fit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/model"
)

func ExampleEstimate() {
	pump := model.Record{End: 1000}
	for _, t := range []float64{310, 520, 640, 755, 820, 905, 950, 985} {
		pump.Events = append(pump.Events, model.Event{Time: t})
	}
	ctx := context.Background()
	fitted, err := fit.Estimate(ctx, fit.VirtualAge{CM: model.ABAO}, []model.Record{pump}, fit.Options{})
	if err == nil {
		fitted, err = fitted.WithIntervals(ctx, 0.95)
	}
	if err != nil {
		log.Fatal(err)
	}
	beta := fitted.Parameters[1]
	fmt.Printf("%s is %.2f, from %.1f to %.1f\n", beta.Name, beta.Value, beta.Low, beta.High)
	// Output: lifetime.beta is 2.74, from 1.3 to 5.1
}
