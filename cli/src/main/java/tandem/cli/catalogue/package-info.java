/** The commands that say what there is to choose from: list and machine. */
@NullMarked
package tandem.cli.catalogue;

import org.jspecify.annotations.NullMarked;
