// Renders the scene in log32 and in float, and prints how far the pictures differ.
#include "scene.hpp"

#include <flma/flma.hpp>
#include <png.h>

#include <atomic>
#include <charconv>
#include <filesystem>
#include <iostream>
#include <thread>

namespace {

using Picture = std::vector<unsigned char>;

constexpr int largest_side = 2048;

template <class T>
Picture render(int width, int height) {
    const raytrace::Scene<T> scene;
    Picture picture(std::size_t{3} * width * height);
    std::atomic<int> next_row = 0;
    const auto work = [&] {
        for (int row = next_row++; row < height; row = next_row++)
            for (int column = 0; column < width; ++column) {
                const T side = T(std::min(width, height));
                const auto colour =
                    scene.pixel(T(2 * column + 1 - width) / side, T(height - 2 * row - 1) / side);
                std::size_t at = 3 * (static_cast<std::size_t>(row) * width + column);
                for (const T& channel : {colour.x, colour.y, colour.z})
                    picture[at++] = static_cast<unsigned char>(std::lround(
                        255 * std::sqrt(std::clamp(static_cast<double>(channel), 0.0, 1.0))));
            }
    };
    std::vector<std::thread> threads(std::max(1U, std::thread::hardware_concurrency()));
    for (std::thread& thread : threads) thread = std::thread(work);
    for (std::thread& thread : threads) thread.join();
    return picture;
}

void write_png(const std::string& name, const Picture& picture, int width, int height) {
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(width),
                    .height = static_cast<png_uint_32>(height),
                    .format = PNG_FORMAT_RGB};
    if (png_image_write_to_file(&image, name.c_str(), 0, picture.data(), 0, nullptr) == 0)
        throw std::runtime_error("cannot write " + name + ": " + image.message);
}

int side_of(std::string_view text) {
    int side = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), side);
    if (error != std::errc() || end != text.end() || side < 1 || side > largest_side)
        throw std::invalid_argument(
            "usage: raytrace [SIZE | WIDTHxHEIGHT] [PREFIX], with sides from 1 to 2048");
    return side;
}

} // namespace

int main(int argc, char** argv) try {
    const std::string_view size = argc > 3 ? "" : argc > 1 ? argv[1] : "512";
    const std::string prefix = argc > 2 ? argv[2] : "raytrace";
    const int width = side_of(size.substr(0, size.find('x')));
    const int height = side_of(size.substr(size.find('x') + 1));
    const std::array names = {prefix + "-log32.png", prefix + "-float.png"};
    for (const std::string& name : names)
        if (std::filesystem::exists(name))
            throw std::invalid_argument(name + " exists; remove it, or give another prefix");
    const std::array pictures = {render<flma::log32>(width, height), render<float>(width, height)};
    for (const int i : {0, 1}) write_png(names[i], pictures[i], width, height);

    int largest = 0;
    double sum = 0;
    double differing = 0;
    for (std::size_t i = 0; i < pictures[0].size(); ++i) {
        const int difference = std::abs(pictures[0][i] - pictures[1][i]);
        largest = std::max(largest, difference);
        sum += difference;
        differing += difference > 0 ? 1 : 0;
    }
    const auto channels = static_cast<double>(pictures[0].size());
    std::cout << "Wrote " << names[0] << " and " << names[1] << ".\n"
              << 100 * differing / channels << " % of the channels differ, by " << sum / channels
              << " of 255 on average over all, and by at most " << largest << ".\n";
    return 0;
} catch (const std::exception& error) {
    std::cerr << "raytrace: " << error.what() << "\n";
    return dynamic_cast<const std::invalid_argument*>(&error) != nullptr ? 2 : 1;
}
