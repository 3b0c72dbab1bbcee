/** The commands run, generate and simulate: starting the two sides, and watching over them. */
@NullMarked
package tandem.cli.pair;

import org.jspecify.annotations.NullMarked;
