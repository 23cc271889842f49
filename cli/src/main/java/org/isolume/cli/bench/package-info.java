/** The commands of the physicist's bench. */
@NullMarked
package org.isolume.cli.bench;

import org.jspecify.annotations.NullMarked;
