package tandem.analysis.noise;

import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** A mean and its 95% confidence interval, by Student's t. */
public record Interval(double mean, double low, double high) {
  public static final double CONFIDENCE = 0.95;

  /** The interval of the samples that are numbers, or null if fewer than two are. */
  public static @Nullable Interval of(double... samples) {
    SummaryStatistics statistics = new SummaryStatistics();
    Arrays.stream(samples).filter(Double::isFinite).forEach(statistics::addValue);
    double count = (double) statistics.getN();
    if (count < 2) {
      return null;
    }
    double t = new TDistribution(count - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2);
    double margin = t * statistics.getStandardDeviation() / Math.sqrt(count);
    return new Interval(
        statistics.getMean(), statistics.getMean() - margin, statistics.getMean() + margin);
  }

  public boolean excludesZero() {
    return low > 0 || high < 0;
  }
}
