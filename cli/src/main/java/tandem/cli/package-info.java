/**
 * The {@code tandem} command: its table of subcommands, their help, and the options that they
 * share.
 */
@NullMarked
package tandem.cli;

import org.jspecify.annotations.NullMarked;
