/** The {@code isolume fleet} commands. */
@NullMarked
package org.isolume.cli.fleet;

import org.jspecify.annotations.NullMarked;
