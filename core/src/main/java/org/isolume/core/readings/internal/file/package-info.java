/** The first stage: a file's bytes to rows of text, or to the readings of a program's export. */
@NullMarked
package org.isolume.core.readings.internal.file;

import org.jspecify.annotations.NullMarked;
