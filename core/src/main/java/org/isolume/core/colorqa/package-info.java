/** The colour quality tests of ICC White Paper 44. */
@NullMarked
package org.isolume.core.colorqa;

import org.jspecify.annotations.NullMarked;
