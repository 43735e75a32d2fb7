-- bench.sv in VHDL.
library ieee;
use ieee.std_logic_1164.all;

entity probe is
  port (Rising : in std_logic_vector(0 to 5);
        Shifted : in std_logic_vector(9 downto 4);
        Grid : in std_logic_vector(5 downto 0));
end;
architecture empty of probe is begin end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity tb is end;
architecture counting of tb is
  signal count : std_logic_vector(5 downto 0);
begin
  dut : entity work.probe port map (count, count, count);
  process begin
    wait for 1 ns;
    count <= "LLLLLL";
    for n in 1 to 63 loop
      wait for 1 ns;
      count <= std_logic_vector(to_unsigned(n, 6));
    end loop;
    wait;
  end process;
end;
