/** Reports, and their layout as HTML and PDF. */
@NullMarked
package org.isolume.core.report;

import org.jspecify.annotations.NullMarked;
