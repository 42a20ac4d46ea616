"""Investment, the turboexpander and emissions."""
