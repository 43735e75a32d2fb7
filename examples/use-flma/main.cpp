// The length of a vector in log32, with the bits that the hardware would give.
#include <flma/flma.hpp>

#include <iostream>
#include <vector>

int main() {
    const std::vector<flma::log32> sides = {3, 4, 12};
    const flma::log32 length = sqrt(flma::dot(sides, sides));
    std::cout << length << " is the word 0x" << std::hex << length.bits() << "\n";
}
