/** The Compliance service: readings and a policy in, a verdict out. */
@NullMarked
package org.isolume.services.compliance.check;

import org.jspecify.annotations.NullMarked;
