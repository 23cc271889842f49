/** What every client of the gRPC contracts needs. */
@NullMarked
package org.isolume.rpc;

import org.jspecify.annotations.NullMarked;
