/**
 * How much of a figure is the luck of timing: perturbed repeats, and the intervals that they give.
 */
@NullMarked
package tandem.analysis.noise;

import org.jspecify.annotations.NullMarked;
