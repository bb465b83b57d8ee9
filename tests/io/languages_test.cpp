#include <iconv.h>

#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

std::string encoded(std::string text, const std::string& code_page) {
  iconv_t converter = iconv_open(code_page.c_str(), "UTF-8");
  std::string bytes(text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t in_left = text.size();
  std::size_t out_left = bytes.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  REQUIRE(in_left == 0);
  return bytes.substr(0, bytes.size() - out_left);
}

TEST_CASE("Each language is read, in UTF-8 and in its code page", "[io]") {
  const auto [code_page, header, name, yes,
              no] = GENERATE(table<std::string, std::string, std::string, std::string, std::string>({
      {"windows-1252", "Descripción;Largo (cm);Ancho (cm);Alto (cm);Peso bruto (kg);Nº de bultos;Apilable",
       "Cajón", "Sí", "No"},
      {"windows-1252",
       "Descrição;Comprimento em cm;Largura em cm;Altura em cm;Peso unitário (kg);Qtde;Empilhável", "Peça",
       "sim", "não"},
      {"windows-1252", "Désignation;Longueur en cm;Largeur en cm;Hauteur en cm;Poids (kg);Quantité;Gerbable",
       "Châssis", "oui", "non"},
      {"windows-1252", "Réf.;L (cm);l (cm);H (cm);Poids brut (kg);Nombre de colis;Non gerbable", "Fût", "non",
       "oui"},
      {"windows-1252",
       "Descrizione;Lunghezza (cm);Larghezza (cm);Altezza (cm);Peso lordo (kg);Quantità;Sovrapponibile",
       "Caffè", "sì", "no"},
      {"windows-1252",
       "Omschrijving;Lengte (cm);Breedte (cm);Hoogte (cm);Brutogewicht (kg);Aantal dozen;Niet stapelbaar",
       "Café", "nee", "ja"},
      {"windows-1252",
       "Bezeichnung;Kartonlänge (cm);Kartonbreite (cm);Kartonhöhe (cm);Stückgewicht (kg);Anzahl;Stapelbar",
       "Tür", "ja", "nein"},
      {"windows-1250",
       "Nazwa towaru;Długość [cm];Szerokość [cm];Wysokość [cm];Waga brutto [kg];Ilość;Piętrowanie", "Łóżko",
       "tak", "nie"},
      {"windows-1250", "Nazwa;Dlugosc [cm];Szerokosc [cm];Wysokosc [cm];Waga [kg];Ilosc;Pietrowanie",
       "Krzesło", "tak", "nie"},
      {"windows-1254", "Ürün Adı;Boy (cm);En (cm);Yükseklik (cm);AĞIRLIK (kg);Adet;İstiflenebilir", "Sandık",
       "Evet", "HAYIR"},
      {"windows-1251",
       "Наименование;Длина, см;Ширина, см;Высота, см;Вес брутто, кг;Кол-во мест;Штабелирование", "Ящик", "да",
       "нет"},
      {"GBK", "货物名称;长度（厘米）;宽度（厘米）;高度（厘米）;单件重量（千克）;箱数;是否可堆叠", "木箱",
       "是", "否"},
      {"BIG5", "品名;長(公分);寬(公分);高(公分);毛重(公斤);數量;可堆疊", "紙箱", "是", "否"},
      {"CP932", "品名;長さ（ｃｍ）;幅（ｃｍ）;高さ（ｃｍ）;重量（ｋｇ）;個数;段積み", "木箱", "可", "不可"},
      {"CP949", "품명;길이(cm);너비(cm);높이(cm);무게(kg);수량;적재 가능 여부", "상자", "예", "아니오"},
      {"CP949", "품목;가로(cm);세로(cm);높이(cm);중량(kg);박스 수량;적재", "상자", "O", "X"},
  }));
  CAPTURE(header);
  const std::string text = header + "\n" + name + ";120;80;60;40;2;" + yes + "\nB;60;40;30;8;3;" + no + "\n";
  const std::string plain =
      "id;l cm;w cm;h cm;kg;count;stackable\n" + name + ";120;80;60;40;2;yes\nB;60;40;30;8;3;no\n";
  CHECK(read_manifest(text).problem == read_manifest(plain).problem);
  CHECK(read_manifest(encoded(text, code_page)).problem == read_manifest(plain).problem);
}

TEST_CASE("The rules of orders are read in each language", "[io]") {
  const std::string titles =
      GENERATE(as<std::string>(), "Fragile;Max layers;Stacking class;Max per container;Allowed containers",
               "Zerbrechlich;Max. Lagen;Stapelklasse;Max. pro Container;Zulässige Container",
               "Frágil;Máx. capas;Clase de apilamiento;Máximo por contenedor;Contenedores permitidos",
               "Fragile;Couches maxi;Classe de gerbage;Maxi par conteneur;Conteneurs autorisés",
               "Fragile;Strati max;Classe di impilamento;Massimo per container;Container consentiti",
               "Breekbaar;Max. lagen;Stapelklasse;Maximaal per container;Toegestane containers",
               "Kruche;Maks. warstw;Klasa piętrowania;Maks. na kontener;Dozwolone kontenery",
               "Frágil;Máximo de camadas;Classe de empilhamento;Máximo por contêiner;Contêineres permitidos",
               "Хрупкое;Макс. ярусов;Класс штабелирования;Макс. в контейнере;Допустимые контейнеры",
               "Kırılabilir;Maks. kat;İstif sınıfı;Konteyner başına azami;İzin verilen konteynerler",
               "易碎;最大堆码层数;堆码类别;每柜最大数量;可用集装箱",
               "割れ物;最大段数;段積み区分;コンテナあたり上限;使用可能コンテナ",
               "파손주의;최대 단수;적재 등급;컨테이너당 최대 수량;허용 컨테이너");
  CAPTURE(titles);
  io::Warnings warnings;
  const Problem problem = io::problem_from_bytes(
      "id;size (cm);count;" + titles + "\nA;9x9x9;5;1;3;racks;2;iso-20, iso-40\nB;8x8x8;1;0;;;;\n",
      "cargo.csv", {.holds = "iso-20,iso-40,pmc"}, warnings);
  CHECK_THAT(
      to_json(problem),
      mentions(
          R"("count":5,"max_layers":3,"fragile":true,"stack_class":"racks","max_per_hold":2,"holds":["iso-20","iso-40"]})") &&
          mentions(R"("size":[8.0,8.0,8.0],"count":1})"));
}

TEST_CASE("Fragile may be said in a remark, and denied in words", "[io]") {
  const Problem remarked = read_manifest("id,size (cm),Remarks\nA,1x1x1,Fragile!\nB,1x1x1,\n").parsed;
  const Problem in_words =
      read_manifest("id,size (cm),Fragility\nA,1x1x1,fragile\nB,1x1x1,non-fragile\n").parsed;
  for (const Problem& problem : {remarked, in_words}) {
    CHECK(problem.items.at(0).fragile);
    CHECK(!problem.items.at(1).fragile);
  }
  CHECK_THROWS_WITH(read_manifest("id,size (cm),max_per_hold\nA,1x1x1,2\n"),
                    mentions("max_per_hold: needs a list of holds"));
}

TEST_CASE("Full-width figures and units in cells are read, and a power is no figure", "[io]") {
  CHECK_THAT(read_manifest("品名,尺寸,重量,数量\nA,１２０×８０×６０厘米,４０．５公斤,２件\n").problem,
             mentions(R"("size":[120.0,80.0,60.0],"mass":40.5,"count":2)"));
  CHECK_THROWS_WITH(read_manifest("id,size (cm),kg\nA,1x1x1,10²\n"), mentions("not a unit"));
}

TEST_CASE("Names in a code page that the header does not give away need the flag", "[io]") {
  const std::string bytes = encoded("id,size (cm)\n发电机组配件,1x1x1\n净水器滤芯,1x1x1\n", "GBK");
  CHECK_THROWS_WITH(read_manifest(bytes), mentions("--encoding"));
  CHECK_THAT(read_manifest(bytes, {.encoding = "GBK"}).problem, mentions("发电机组配件"));
}

}  // namespace
}  // namespace trimpack::test
