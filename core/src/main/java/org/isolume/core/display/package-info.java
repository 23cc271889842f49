/** Displays as functions from drive to light. */
@NullMarked
package org.isolume.core.display;

import org.jspecify.annotations.NullMarked;
