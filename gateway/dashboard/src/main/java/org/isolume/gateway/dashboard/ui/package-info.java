/** What all pages share: components, forms, navigation, the renderer and the gRPC stubs. */
@NullMarked
package org.isolume.gateway.dashboard.ui;

import org.jspecify.annotations.NullMarked;
