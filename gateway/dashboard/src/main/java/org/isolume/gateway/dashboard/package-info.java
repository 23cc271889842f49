/** The pages that people use, rendered on the server from the gRPC contracts. */
@NullMarked
package org.isolume.gateway.dashboard;

import org.jspecify.annotations.NullMarked;
