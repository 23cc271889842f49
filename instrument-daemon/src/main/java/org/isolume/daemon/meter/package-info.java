/** Light meters, and the serial lines that they speak on. */
@NullMarked
package org.isolume.daemon.meter;

import org.jspecify.annotations.NullMarked;
