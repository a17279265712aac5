[playlist]
File1=@GBC/Colour Test
Title1=Colours
NumberOfEntries=1
Version=2
