/** What is told of a run: its progress, its summary and its files. */
@NullMarked
package tandem.cli.result;

import org.jspecify.annotations.NullMarked;
