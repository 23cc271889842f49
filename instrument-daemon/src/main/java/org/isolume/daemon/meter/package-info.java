/** Light meter drivers and their serial lines. */
@NullMarked
package org.isolume.daemon.meter;

import org.jspecify.annotations.NullMarked;
