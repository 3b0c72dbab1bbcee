/** Where commands write: files that an option names, standard output, and notes. */
@NullMarked
package tandem.cli.output;

import org.jspecify.annotations.NullMarked;
