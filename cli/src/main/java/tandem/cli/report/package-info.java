/** The report command. */
@NullMarked
package tandem.cli.report;

import org.jspecify.annotations.NullMarked;
