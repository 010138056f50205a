package dev.dreamdisk.tools.bench;

import dev.dreamdisk.tools.reproduce.Measurement;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;

/** Fits positive constants, so that a form's ratio to each measurement is as near 1 as can be. */
final class LeastSquares {
    private static final double NUDGE = 1e-7;

    /** A model of a measurement, given its constants. */
    interface Form {
        double at(double[] constants, Measurement point);
    }

    private LeastSquares() {}

    static double[] fit(Form form, List<Measurement> points, double... start) {
        MultivariateVectorFunction logRatios = logs -> points.stream()
                .mapToDouble(point -> Math.log(form.at(exp(logs), point) / point.value()))
                .toArray();
        LeastSquaresProblem problem = new LeastSquaresBuilder()
                .model(logRatios, logs -> slopes(logRatios, logs))
                .target(new double[points.size()])
                .start(Arrays.stream(start).map(Math::log).toArray())
                .maxEvaluations(10_000)
                .maxIterations(10_000)
                .build();
        return exp(
                new LevenbergMarquardtOptimizer().optimize(problem).getPoint().toArray());
    }

    private static double[][] slopes(MultivariateVectorFunction function, double[] at) {
        double[] here = function.value(at);
        double[][] slopes = new double[here.length][at.length];
        for (int column = 0; column < at.length; column++) {
            double[] nudged = at.clone();
            nudged[column] += NUDGE;
            double[] there = function.value(nudged);
            for (int row = 0; row < here.length; row++) {
                slopes[row][column] = (there[row] - here[row]) / NUDGE;
            }
        }
        return slopes;
    }

    private static double[] exp(double[] logs) {
        return Arrays.stream(logs).map(Math::exp).toArray();
    }
}
