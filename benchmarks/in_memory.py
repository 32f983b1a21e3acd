"""Time one library on one in-memory task, and print the seconds and the result: in_memory.py TASK LIBRARY SIZE."""

import json
import sys
import time
import warnings

import numpy as np
import workloads


def fitter(library, times, failed):
    """A call that gives the shape, with its Fisher bounds computed on the way."""
    failures, suspensions = times[failed], times[~failed]
    if library == "bogey":
        from bogey.engine.estimate import FitOptions
        from bogey.engine.fit import LifeFit
        from bogey.engine.lives import LifeData

        def bogey():
            fit = LifeFit(LifeData.of(times, np.where(failed, times, np.inf)), FitOptions(bounds="fisher"))
            fit.scale()
            fit.life(0.1)
            return fit.bounded_shape().value

        return bogey
    if library == "predictr":
        from predictr import Analysis

        def predictr():
            analysis = Analysis(df=failures.tolist(), ds=suspensions.tolist(), bounds="fb", show=False)
            analysis.mle()
            return analysis.beta

        return predictr
    if library == "surpyval":
        import surpyval

        def surpyval_fit():
            model = surpyval.Weibull.fit(x=times, c=(~failed).astype(int))
            model.param_cb("beta", alpha_ci=0.1)
            return model.params[1]

        return surpyval_fit
    from reliability.Fitters import Fit_Weibull_2P

    return lambda: Fit_Weibull_2P(failures, suspensions, show_probability_plot=False, print_results=False, CI=0.9).beta


def counter(library, signal):
    """A call that gives the number of cycles, with the residue as half cycles."""
    if library == "bogey":
        from bogey.engine.rainflow import rainflow

        return lambda: rainflow(signal)[1].sum()
    if library == "pylife":
        from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

        def pylife():
            detector = FourPointDetector(recorder=LoopValueRecorder()).process(signal)
            return len(detector.recorder.values_from) + (len(detector.residuals) - 1) / 2

        return pylife
    import rainflow

    return lambda: sum(cycle[2] for cycle in rainflow.extract_cycles(signal))


def main(task, library, size):
    warnings.simplefilter("ignore")
    call = fitter(library, *workloads.lives(int(size))) if task == "fit" else counter(library, workloads.signal(size))
    seconds = []
    while len(seconds) < 30 and sum(seconds) < 4:
        start = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - start)
    print(json.dumps([min(seconds), float(result)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
