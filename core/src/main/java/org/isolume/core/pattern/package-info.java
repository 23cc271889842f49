/** Test patterns for displays and printers, at any size, and the daily visual check. */
@NullMarked
package org.isolume.core.pattern;

import org.jspecify.annotations.NullMarked;
