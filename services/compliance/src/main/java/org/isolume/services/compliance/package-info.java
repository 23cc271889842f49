/** The compliance service: readings and a policy in, a verdict out. */
@NullMarked
package org.isolume.services.compliance;

import org.jspecify.annotations.NullMarked;
