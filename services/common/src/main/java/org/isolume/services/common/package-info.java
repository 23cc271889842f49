/** What the gRPC services share. */
@NullMarked
package org.isolume.services.common;

import org.jspecify.annotations.NullMarked;
